/** Data for a page's script. Without a "<", no text in it can end the element. */
export function jsonElement(data: unknown): string {
  return `<script type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
}
