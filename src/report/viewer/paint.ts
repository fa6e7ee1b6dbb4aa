import { element } from '../dom.js';

/** Resizes a canvas and colours its pixels. */
export function paintCells(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  colourAt: (x: number, y: number) => string | undefined,
): void {
  Object.assign(canvas, { width, height });
  if (width === 0 || height === 0) return;
  const context = canvas.getContext('2d')!;
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) pixels[y * width + x] = pixelOf(colourAt(x, y) ?? 'white');
  }
  context.putImageData(image, 0, 0);
}

const knownPixels = new Map<string, number>();

function pixelOf(colour: string): number {
  if (!knownPixels.has(colour)) {
    const context = element('canvas', { width: 1, height: 1 }).getContext('2d')!;
    context.fillStyle = colour;
    context.fillRect(0, 0, 1, 1);
    knownPixels.set(colour, new Uint32Array(context.getImageData(0, 0, 1, 1).data.buffer)[0]);
  }
  return knownPixels.get(colour)!;
}
