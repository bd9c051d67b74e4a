import { Maximize2 } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { DownloadMenu } from '../results/DownloadMenu';
import { ViewGrid } from '../results/ViewGrid';
import { IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { plural } from '../ui/format';
import { HEADER_HEIGHT, ROW_HEIGHT } from '../ui/grid/geometry';

interface TraceGridProps extends ComponentProps<typeof ViewGrid> {
  title: string;
  count: number;
  /** What a click does. */
  hint?: ReactNode;
  /** How many rows show before it scrolls. */
  most?: number;
}

const SCROLLBAR = 12;

/** Some of a trace's rows, as tall as they need up to a point, with a larger view and a download. */
export function TraceGrid({ title, count, hint, most = 10, ...grid }: TraceGridProps) {
  const [enlarged, setEnlarged] = useState(false);
  const download = <DownloadMenu run={grid.run} rows={grid.rows} name={`trace-${title}`} what={`the ${grid.label}`} />;
  return (
    <div className="border-b">
      <div className="flex h-8 items-center gap-1.5 pr-1.5 pl-3 whitespace-nowrap">
        <h3 className="truncate font-semibold">{title}</h3>
        <span className="text-muted text-xs tabular-nums">{plural(count, 'row')}</span>
        <span className="text-faint w-0 flex-1 truncate text-right text-xs">{count > 0 && hint}</span>
        {count > 0 && (
          <div className="flex">
            {download}
            <IconButton
              icon={Maximize2}
              size="sm"
              label={`Enlarge the ${grid.label}`}
              onClick={() => setEnlarged(true)}
            />
          </div>
        )}
      </div>
      {count > 0 && (
        <div
          className="border-t"
          style={{ height: HEADER_HEIGHT + Math.min(count, most + 0.5) * ROW_HEIGHT + SCROLLBAR }}
        >
          <ViewGrid unnumbered {...grid} />
        </div>
      )}
      {enlarged && (
        <Dialog size="xl" title={title} description={plural(count, 'row')} onClose={() => setEnlarged(false)}>
          <div className="h-[65vh] overflow-hidden rounded-md border">
            <ViewGrid {...grid} />
          </div>
        </Dialog>
      )}
    </div>
  );
}
