import { assetText } from './runtime/assets.js';

export const VERSION = assetText('version');
