/** Written by scripts/build.ts: the assets by name. They are in base 64, but the command reads them from files. */
export declare const EMBEDDED: Record<string, string | Uint8Array<ArrayBuffer>>;
