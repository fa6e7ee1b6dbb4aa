/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** The element is hidden while it has nothing to say. */
export function say(id: string, text: string): void {
  Object.assign(byId(id), { textContent: text, hidden: text === '' });
}
