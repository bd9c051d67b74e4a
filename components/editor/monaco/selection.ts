import type { Address, Span } from '@/lib/project/diagnostic';
import type { Project } from '@/lib/project/documents';
import { addressOf, documentAt, locate, placeAt } from '@/lib/project/places';
import { useCompilation } from '@/lib/studio/compilation';
import { selectAddress, selectedAddress, useSelection } from '@/lib/studio/selection';
import { showFile } from '../shown-file';
import { bufferOf } from './buffers';
import { bufferIn, type Editor } from './showing';

const SETTLE_MS = 200;
const NAMES = ['mapping', 'step', 'entity', 'test'] as const;

/** All the text of a value with its key, or of the nearest value around it that is written. */
function extentOf(project: Project, at: Address): Span | undefined {
  const located = documentAt(project, at);
  const place = located && placeAt(located, at.path);
  if (!place) return located && extentOf(project, { ...at, path: at.path.slice(0, -1) });
  const start = (place.key ?? place).start;
  let last = place;
  // A map's own range runs on through the comments after it.
  while (last.children?.size) last = [...last.children.values()].reduce((a, b) => (b.end > a.end ? b : a));
  const written = project.files[at.file]?.slice(start, last.end).trimEnd() ?? '';
  return { file: at.file, start, end: at.path.length === 0 ? start : start + written.length };
}

/** The project as the compiler last read it, unless the text has changed since. */
function currentProject(): Project | undefined {
  const { compilation, pending } = useCompilation.getState();
  return pending ? undefined : compilation?.project;
}

/** Shows in the text what is picked elsewhere, and picks elsewhere what the cursor is on. */
export function linkSelection(view: Editor): () => void {
  const highlight = view.createDecorationsCollection();
  /** Which side has moved and is yet to be followed. Both wait for the compiler, and the text follows only while on show. */
  let leader: 'canvas' | 'text' | undefined = 'canvas';
  let settling: ReturnType<typeof setTimeout> | undefined;

  function showInText(project: Project): void {
    const selection = useSelection.getState();
    const address = selectedAddress(project, selection);
    const span = selection.span ?? (address && extentOf(project, address));
    const range = span && bufferOf(span.file)?.positions.rangeOf(span);
    highlight.clear();
    if (!span || !range) return;
    showFile(span.file);
    view.setPosition({ lineNumber: range.startLineNumber, column: range.startColumn });
    view.revealRangeNearTopIfOutsideViewport(range);
    if (span.end > span.start) highlight.set([{ range, options: { isWholeLine: true, className: 'picked-lines' } }]);
    if (selection.span) view.focus();
  }

  function pickFromText(project: Project): void {
    const [buffer, position] = [bufferIn(view), view.getPosition()];
    const found = buffer && position && locate(project, buffer.file, buffer.positions.offsetOf(position));
    if (found && !useCompilation.getState().stale)
      selectAddress(project, addressOf(found.document, found.path), { origin: 'text' });
  }

  function follow(): void {
    const project = currentProject();
    if (!project || !leader || settling !== undefined) return;
    if (leader === 'canvas' && view.getContainerDomNode().offsetParent === null) return;
    const act = leader === 'canvas' ? showInText : pickFromText;
    leader = undefined;
    act(project);
  }

  function lead(side: typeof leader): void {
    leader = side;
    clearTimeout(settling);
    settling = setTimeout(
      () => {
        settling = undefined;
        follow();
      },
      side === 'text' ? SETTLE_MS : 0,
    );
  }

  const listeners = [
    view.onDidLayoutChange(follow),
    view.onDidChangeCursorPosition(() => {
      if (!view.hasTextFocus()) return;
      highlight.clear();
      lead('text');
    }),
  ];
  const stops = [
    useCompilation.subscribe(follow),
    // While someone types, the studio may mend its own selection. That must not move their cursor.
    useSelection.subscribe((now, before) => {
      if (now.origin === 'text') return;
      if (now.origin !== 'shell' || now.span || !view.hasTextFocus()) lead('canvas');
      // They have asked for a view since the cursor moved, and following the cursor would take them out of it.
      else if (NAMES.every((name) => now[name] === before[name])) lead(undefined);
    }),
  ];
  follow();
  return () => {
    clearTimeout(settling);
    listeners.forEach((each) => each.dispose());
    stops.forEach((stop) => stop());
  };
}
