import { download } from '@/components/ui/download';
import { notifyFailure } from '@/lib/studio/notifications';
import { useProject } from '@/lib/studio/project';
import type { Positions } from '../diagram/geometry';
import { diagramToSvg } from '../diagram/svg';
import type { Diagram } from '../diagram/types';

/** What every browser's canvas can hold. */
const MAX_SIDE = 16_000;
const MAX_PIXELS = 60e6;

async function toPng({ svg, width, height }: ReturnType<typeof diagramToSvg>): Promise<Blob> {
  const scale = Math.min(2, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_PIXELS / (width * height)));
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

export async function exportPicture(format: 'svg' | 'png', diagram: Diagram, positions: Positions): Promise<void> {
  try {
    const picture = diagramToSvg(diagram, positions);
    download(
      `${useProject.getState().name} model.${format}`,
      format === 'svg' ? picture.svg : await toPng(picture),
      'image/svg+xml',
    );
  } catch (error) {
    notifyFailure('The picture could not be made', error);
  }
}
