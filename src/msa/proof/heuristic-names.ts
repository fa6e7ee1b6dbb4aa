export const HEURISTICS = ['shifted', 'pairs', 'one-triple'] as const;
export type HeuristicName = (typeof HEURISTICS)[number];
