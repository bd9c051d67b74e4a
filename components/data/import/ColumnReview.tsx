import clsx from 'clsx';
import { BASIC_TYPES } from '@/components/model/edits/attribute-text';
import { Combobox } from '@/components/ui/Combobox';
import { CommitInput } from '@/components/ui/Input';
import { Checkbox } from '@/components/ui/Switch';
import { parseType, resolveType } from '@/lib/expression/type-syntax';
import { formatType, UNKNOWN } from '@/lib/expression/types';
import type { AttributeProposal } from '@/lib/sources/infer/proposal';
import type { ColumnProfile } from '@/lib/sources/profile';
import { notify } from '@/lib/studio/notifications';
import { ProfileCells } from '../Profile';
import type { AttributeChoice } from './choices';

interface ColumnReviewProps {
  attribute: AttributeProposal;
  choice?: AttributeChoice;
  profile: ColumnProfile;
  onChange(choice: AttributeChoice): void;
}

/** One column of a file: its name and type to change, the evidence for them, and its profile. */
export function ColumnReview({ attribute, choice = {}, profile, onChange }: ColumnReviewProps) {
  const { column, evidence } = attribute;
  const proposed = formatType(attribute.type);
  const type = formatType(choice.type ?? attribute.type);
  const why = type === proposed ? evidence : `Your choice. ${proposed} was proposed.`;
  function setType(text: string) {
    const syntax = parseType(text).value;
    const parsed = syntax ? resolveType(syntax, () => UNKNOWN) : UNKNOWN;
    if (parsed.kind !== 'Unknown') onChange({ type: parsed });
    else
      notify({ tone: 'error', title: `${text} is not a type`, detail: 'Write one such as Integer or Decimal(12,4).' });
  }
  return (
    <tr className={clsx('h-10', choice.left && '[&>:not(:first-child)]:opacity-45')}>
      <td>
        <Checkbox aria-label={`Import ${column}`} checked={!choice.left} onChange={(on) => onChange({ left: !on })} />
      </td>
      <td className="px-0!">
        <CommitInput
          aria-label={`Name of ${column}`}
          title={`Column “${column}”`}
          className="w-full"
          value={choice.name ?? attribute.name}
          onCommit={(name) => onChange({ name: name.trim() || undefined })}
        />
      </td>
      <td>
        <Combobox
          allowCustom
          aria-label={`Type of ${column}`}
          className="w-full text-xs"
          value={type}
          options={[...new Set([proposed, ...BASIC_TYPES])]}
          onChange={setType}
        />
      </td>
      <td className="text-faint text-2xs leading-3.5" title={why}>
        <span className="line-clamp-2">{why}</span>
      </td>
      <ProfileCells name={column} profile={profile} />
    </tr>
  );
}
