import { loadExample } from '@/lib/studio/examples';
import { openProject } from '@/lib/studio/project';

export async function openFirstProject(): Promise<void> {
  openProject({ id: 'example', ...(await loadExample()) });
}
