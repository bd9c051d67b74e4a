import type { Value } from '@/lib/engine/engine';
import { shortText } from './format';

/** A value, with null and the empty text told apart from each other and from the word "null". */
export function ValueText({ value }: { value: Value }) {
  if (value === null) return <span className="bg-hover text-2xs text-faint rounded px-1 font-normal italic">null</span>;
  if (value === '') return <span className="text-faint">&quot;&quot;</span>;
  return shortText(value);
}
