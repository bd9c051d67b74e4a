import clsx from 'clsx';
import { CornerDownRight } from 'lucide-react';
import { Badge } from '@/components/ui/Badge';
import type { Compilation, ScopeInfo } from '@/lib/compiler/compilation';
import { startsWith } from '@/lib/project/places';
import { branchesOf, isMany, rootOf, samePath, type Branch } from '../gestures/reach';

interface PathPickerProps {
  model: Compilation;
  scope: ScopeInfo;
  path: string[];
  onPick(path: string[]): void;
}

function joinText({ via, parent, entity }: Branch): string {
  const pairs = via?.joinKey.map(
    (own, pair) =>
      `${parent?.entity.name}.${parent?.entity.attributes[own]?.name} = ${entity.name}.${entity.attributes[via.targetKey[pair] ?? -1]?.name}`,
  );
  return pairs?.join(' and ') ?? '';
}

/** The relationships that leave a record. The one that the path takes opens those that leave its end. */
function Hops({ from, ...props }: PathPickerProps & { from: Branch }) {
  const { model, scope, path, onPick } = props;
  return (
    <ul className="flex flex-col gap-1 empty:hidden">
      {branchesOf(model, scope, from).map((branch) => {
        const taken = startsWith(path, branch.path);
        return (
          <li key={branch.via?.name} className="flex flex-col gap-1">
            <button
              type="button"
              aria-label={`Follow ${branch.path.join('.')}`}
              aria-pressed={taken}
              title={joinText(branch)}
              onClick={() => samePath(path, branch.path) || onPick(branch.path)}
              className={clsx(
                'flex h-7 items-center gap-1.5 rounded-md border px-1.5 text-left',
                taken ? 'border-accent bg-accent-soft text-accent' : 'text-muted hover:bg-hover hover:text-ink',
              )}
            >
              <CornerDownRight className="size-3" />
              <span className="truncate font-medium">{branch.via?.name}</span>
              <span className="text-faint mr-auto truncate text-xs">
                {branch.entity.name}
                {branch.inScope && ', in scope'}
              </span>
              <Badge tone={isMany(branch) ? 'warn' : 'neutral'}>{branch.via?.cardinality}</Badge>
            </button>
            {taken && (
              <div className="border-accent/40 ml-2.5 border-l pl-2 not-has-[li]:hidden">
                <Hops {...props} from={branch} />
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** A path, chosen by clicking along the model's relationships. */
export function PathPicker(props: PathPickerProps) {
  const root = rootOf(props.model, props.scope);
  if (!root?.entity.relationships.length) {
    const why = root
      ? `${root.entity.name} has no relationships. Draw one in the model.`
      : 'No record is in scope here, so there is no relationship to follow.';
    return <p className="text-faint text-xs">{why}</p>;
  }
  return (
    <div role="group" aria-label="Relationships" className="flex flex-col gap-1">
      <span className="text-muted text-xs font-medium">From {root.entity.name}, follow</span>
      <Hops {...props} from={root} />
    </div>
  );
}
