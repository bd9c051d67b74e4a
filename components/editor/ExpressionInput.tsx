import clsx from 'clsx';
import { Popover as Radix } from 'radix-ui';
import { useId, useLayoutEffect, useMemo, useRef, useState, type ComponentProps, type KeyboardEvent } from 'react';
import { Problems } from '@/components/model/form/Problems';
import { useFieldControl } from '@/components/ui/Field';
import { CONTROL } from '@/components/ui/styles';
import { completeAt } from '@/lib/compiler/assist/complete';
import { sameAddress } from '@/lib/compiler/assist/references';
import { matching, type Suggestion } from '@/lib/compiler/assist/suggestion';
import type { Address } from '@/lib/project/diagnostic';
import { useCompilation } from '@/lib/studio/compilation';
import { redo, undo } from '@/lib/studio/project';
import { SuggestionList } from './SuggestionList';
import { useValueText } from './useValueText';

const MAX_LISTED = 60;

interface ExpressionInputProps extends Pick<ComponentProps<'textarea'>, 'aria-label' | 'placeholder' | 'className'> {
  /** The value to edit. It need not be written yet. */
  at: Address;
}

/** Edits one text of the project in place, completing and checking it as it is typed. */
export function ExpressionInput({ at, className, ...rest }: ExpressionInputProps) {
  const compilation = useCompilation((state) => state.good);
  const [text, write] = useValueText(at);
  const id = useId();
  const field = useFieldControl();
  const input = useRef<HTMLTextAreaElement>(null);
  const nextCaret = useRef<number>(undefined);
  /** While the list is open: the caret that it is for, and the item that the arrows have reached. */
  const [list, setList] = useState<{ caret: number; active?: number }>();

  const caret = list?.caret;
  const found = useMemo(() => {
    if (caret === undefined || !compilation) return undefined;
    const { start, end, items } = completeAt(compilation, at, text, caret);
    const typed = text.slice(start, caret);
    return { start, end, typed, items: matching(items, typed).slice(0, MAX_LISTED) };
  }, [compilation, at, text, caret]);
  const isWhole = found?.items.some((item) => (item.text ?? item.label) === found.typed);
  const items = !found || (isWhole && found.items.length === 1) ? [] : found.items;
  // With nothing begun, or a name already whole, Enter and Tab must not put in what was never asked for.
  const active = Math.min(list?.active ?? (found?.typed && !isWhole ? 0 : -1), items.length - 1);
  const problems = compilation?.diagnostics.filter((diagnostic) => sameAddress(diagnostic.at, at)) ?? [];

  useLayoutEffect(() => {
    if (nextCaret.current !== undefined) input.current?.setSelectionRange(nextCaret.current, nextCaret.current);
    nextCaret.current = undefined;
  });

  function choose({ label, text: before = label, after = '', continues }: Suggestion) {
    if (!found) return;
    nextCaret.current = found.start + before.length;
    write(text.slice(0, found.start) + before + after + text.slice(found.end));
    setList(continues || after ? { caret: nextCaret.current } : undefined);
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>) {
    if (event.nativeEvent.isComposing) return;
    const { key, shiftKey, currentTarget } = event;
    const mod = event.ctrlKey || event.metaKey;
    const chosen = items[active];
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (mod && /^[zy]$/i.test(key)) {
      (shiftKey || key === 'y' ? redo : undo)();
      setList(undefined);
    } else if (step && list && items.length > 0) {
      setList({ ...list, active: step > 0 ? (active + 1) % items.length : (active > 0 ? active : items.length) - 1 });
    } else if ((mod && key === ' ') || (key === 'ArrowDown' && currentTarget.selectionStart === text.length)) {
      setList({ caret: currentTarget.selectionStart });
    } else if (chosen && !mod && !shiftKey && (key === 'Enter' || key === 'Tab')) {
      choose(chosen);
    } else if ((key === 'Escape' && items.length > 0) || (key === 'Enter' && !mod && !shiftKey)) {
      event.stopPropagation();
      setList(undefined);
    } else {
      if (/^(Arrow|Home|End)/.test(key)) setList(undefined);
      return;
    }
    event.preventDefault();
  }

  return (
    <div className={clsx('min-w-0', className)}>
      <Radix.Root open={items.length > 0}>
        <Radix.Anchor asChild>
          <textarea
            {...field}
            {...rest}
            ref={input}
            rows={1}
            value={text}
            spellCheck={false}
            autoComplete="off"
            autoCapitalize="off"
            aria-autocomplete="list"
            aria-haspopup="listbox"
            aria-controls={items.length > 0 ? id : undefined}
            aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
            aria-invalid={field['aria-invalid'] || problems.some(({ severity }) => severity === 'error')}
            aria-describedby={clsx(field['aria-describedby'], `${id}-problems`)}
            onChange={({ target }) => {
              write(target.value);
              setList({ caret: target.selectionStart });
            }}
            onKeyDown={onKeyDown}
            onClick={() => setList(text === '' ? { caret: 0 } : undefined)}
            onBlur={() => setList(undefined)}
            className={clsx(
              CONTROL,
              'block field-sizing-content h-auto! max-h-40 min-h-7 w-full resize-none py-[5px] font-mono text-xs!',
            )}
          />
        </Radix.Anchor>
        <SuggestionList id={id} items={items} active={active} onChoose={choose} />
      </Radix.Root>
      <div id={`${id}-problems`} aria-live="polite" className="not-empty:mt-1">
        <Problems problems={problems} />
      </div>
    </div>
  );
}
