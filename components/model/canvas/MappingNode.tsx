import { Handle, Position, type NodeProps } from '@xyflow/react';
import clsx from 'clsx';
import { ArrowUpRight, Sigma } from 'lucide-react';
import { memo } from 'react';
import { IconButton } from '@/components/ui/Button';
import { plural } from '@/components/ui/format';
import { select } from '@/lib/studio/selection';
import type { MappingNode as MappingNodeType } from './elements';
import { Island } from './Island';
import { useLineage } from './lineage';
import { ProblemMark } from './ProblemMark';
import { useDetailed } from './zoom';

export const MappingNode = memo(function MappingNode({ data: { card }, selected }: NodeProps<MappingNodeType>) {
  const lineage = useLineage();
  const detailed = useDetailed();
  const lit = lineage?.mappings.includes(card.name);
  const open = () => select({ view: 'mapping', mapping: card.name, origin: 'canvas' });
  return (
    <div
      onDoubleClick={open}
      className={clsx(
        'model-card flex h-full items-center gap-1.5 rounded-full pr-2 pl-3',
        lit ? 'outline-trace text-trace' : 'outline-accent text-accent',
        selected && 'outline-2',
        lineage && !lit && 'model-card-aside',
      )}
    >
      <Handle type="source" position={Position.Right} isConnectable={false} className="invisible" />
      {detailed && <Sigma />}
      <div className="min-w-0 flex-1">
        <div
          className={clsx('truncate font-medium', detailed ? 'text-xs' : 'text-center text-[20px] leading-7')}
          title={card.name}
        >
          {card.name}
        </div>
        {detailed && <div className="text-faint text-2xs">{plural(card.steps, 'step')}</div>}
      </div>
      <ProblemMark problems={card.problems} of={card.name} />
      {detailed && (
        <Island>
          <IconButton icon={ArrowUpRight} size="sm" label={`Open mapping ${card.name}`} onClick={open} />
        </Island>
      )}
    </div>
  );
});
