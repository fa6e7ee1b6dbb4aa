/** Written by scripts/build.ts: each asset's bytes in base 64, by name. */
export declare const EMBEDDED: Record<string, string>;
