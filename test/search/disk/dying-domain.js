import { isMainThread } from 'node:worker_threads';
import { createDomain as createTiles } from '#exalign/domains/tiles/domain';

/** Sliding tiles, on threads that die after some expansions. */
export function createDomain(settings) {
  const tiles = createTiles(settings);
  const expand = tiles.expand.bind(tiles);
  let left = 5000;
  tiles.expand = (state, successors) => {
    if (!isMainThread && left-- === 0) process.exit(1);
    expand(state, successors);
  };
  return tiles;
}
