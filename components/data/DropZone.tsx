import { Upload } from 'lucide-react';
import { lazy, Suspense, useEffect, useState } from 'react';
import { useCommands } from '@/components/ui/useCommands';
import { useCompilation } from '@/lib/studio/compilation';
import { notifyFailure } from '@/lib/studio/notifications';
import { isUntouchedExample } from '@/lib/studio/storage/session';
import { chooseFiles, importFiles, useTask } from './flow';
import { droppedFiles } from './picked-files';

const ImportDialog = lazy(async () => ({ default: (await import('./import/ImportDialog')).ImportDialog }));
const BindDialog = lazy(async () => ({ default: (await import('./rebind/BindDialog')).BindDialog }));

interface Hover {
  entity?: string;
  box?: DOMRect;
}

const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** The declared entity under the pointer, if one thing is being dragged. */
function hoverOf({ target, dataTransfer }: DragEvent): Hover {
  const element = target instanceof Element ? target.closest<HTMLElement>('[data-entity]:not([data-attribute])') : null;
  const entity = element?.dataset.entity ?? '';
  const declared = useCompilation.getState().good?.entities.get(entity)?.declared;
  return declared && dataTransfer?.items.length === 1 ? { entity, box: element?.getBoundingClientRect() } : {};
}

function useHover(): Hover | undefined {
  const [hover, setHover] = useState<Hover>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    function onDragOver(event: DragEvent) {
      if (!hasFiles(event)) return;
      event.preventDefault();
      const next = hoverOf(event);
      setHover((now) => (now && now.entity === next.entity ? now : next));
      // No event reliably says that a drag has left the window, but `dragover` repeats while it has not.
      clearTimeout(timer);
      timer = setTimeout(() => setHover(undefined), 500);
    }
    function onDrop(event: DragEvent) {
      if (!event.dataTransfer || !hasFiles(event)) return;
      // The text editor must not take a file's content in.
      event.preventDefault();
      event.stopPropagation();
      setHover(undefined);
      const { entity } = hoverOf(event);
      droppedFiles(event.dataTransfer).then(
        (picked) => importFiles(picked, entity),
        (error: unknown) => notifyFailure('Nothing was added', error),
      );
    }
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    window.addEventListener('dragover', onDragOver, options);
    window.addEventListener('drop', onDrop, options);
    return () => listening.abort();
  }, []);
  return hover;
}

function Overlay({ entity, box }: Hover) {
  const frame = box
    ? { left: box.left - 4, top: box.top - 4, width: box.width + 8, height: box.height + 8 }
    : { inset: 8 };
  const adding = isUntouchedExample() ? 'Drop to start a project of your own' : 'Drop to add data';
  return (
    <div className="animate-appear pointer-events-none fixed inset-0 z-60">
      <div style={frame} className="border-accent bg-accent/8 absolute rounded-xl border-2 border-dashed" />
      <div
        role="status"
        className="bg-raised shadow-pop absolute bottom-12 left-1/2 flex -translate-x-1/2 items-center gap-3 rounded-xl border px-4 py-3"
      >
        <Upload className="text-accent size-5" />
        <div>
          <p className="text-base font-semibold">
            {entity === undefined ? adding : `Drop to read ${entity} from this`}
          </p>
          <p className="text-muted">Files stay on this machine, and nothing changes until you accept.</p>
        </div>
      </div>
    </div>
  );
}

/** Takes files dropped anywhere in the window. */
export function DropZone() {
  const hover = useHover();
  const { task, count } = useTask();
  useCommands([{ title: 'Add data files', group: 'Data', run: chooseFiles }]);
  return (
    <>
      {hover && <Overlay {...hover} />}
      <Suspense key={count}>
        {task?.kind === 'import' && <ImportDialog offer={task.offer} />}
        {task?.kind === 'bind' && <BindDialog entity={task.entity} offer={task.offer} />}
      </Suspense>
    </>
  );
}
