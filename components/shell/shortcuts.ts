import { useCommandList } from '@/lib/studio/commands';
import { IS_MAC } from '../ui/Kbd';

function matches(event: KeyboardEvent, shortcut: string): boolean {
  if (shortcut === 'mod+shift+z' && !IS_MAC && matches(event, 'mod+y')) return true;
  const parts = shortcut.split('+');
  const key = parts.at(-1) ?? '';
  if ((IS_MAC ? event.metaKey : event.ctrlKey) !== parts.includes('mod')) return false;
  if (event.altKey !== parts.includes('alt')) return false;
  if (key !== '?' && event.shiftKey !== parts.includes('shift')) return false;
  // With Option held a Mac types another character, so the key is known by its place.
  return (event.altKey ? event.code.replace(/^(Key|Digit)/, '') : event.key)?.toLowerCase() === key;
}

/** Whether a key belongs to the text that is being typed: any plain key does, and undo does in an unsaved field. */
function isTyping(target: EventTarget | null, shortcut: string): boolean {
  if (!(target instanceof Element)) return false;
  const field = target.closest('input, textarea, [contenteditable], [role=textbox]');
  if (/^mod\+(shift\+)?z$/.test(shortcut)) return !!field && field.getAttribute('data-draft') !== 'false';
  // Many Mac keyboards type brackets and `#` with Option.
  if (shortcut.startsWith('alt+')) return IS_MAC && !!field;
  return !shortcut.startsWith('mod+') && !!(field ?? target.closest('[role=menu], [role=listbox], [role=combobox]'));
}

/** Keys that the editor would otherwise take for itself. */
const FIRST = ['mod+k', 'mod+enter'];

/** Runs the commands' shortcuts, until the function that it returns is called. */
export function listenForShortcuts(): () => void {
  const stop = new AbortController();
  for (const capture of [true, false]) {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || (event.target instanceof Element && event.target.closest('[role=dialog]'))) return;
      const command = useCommandList
        .getState()
        .commands.findLast(
          ({ shortcut }) =>
            shortcut &&
            FIRST.includes(shortcut) === capture &&
            matches(event, shortcut) &&
            !isTyping(event.target, shortcut),
        );
      if (!command) return;
      event.preventDefault();
      event.stopPropagation();
      command.run();
    };
    window.addEventListener('keydown', onKeyDown, { capture, signal: stop.signal });
  }
  return () => stop.abort();
}
