export { multiply } from './multiply';
export { fillOdds, findMatches, setRegions, setTable } from './pair-table';
