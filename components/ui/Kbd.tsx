export const IS_MAC = /Mac|iPhone|iPad/.test(globalThis.navigator?.userAgent ?? '');

const NAMES: Record<string, string> = IS_MAC
  ? { mod: '⌘', shift: '⇧', alt: '⌥', enter: '↵', escape: 'Esc' }
  : { mod: 'Ctrl', shift: 'Shift', alt: 'Alt', enter: '↵', escape: 'Esc' };

/** A shortcut such as `mod+k`, in this machine's key names. */
export function Kbd({ shortcut }: { shortcut: string }) {
  return (
    <span className="inline-flex shrink-0 gap-0.5">
      {shortcut.split('+').map((key) => (
        <kbd key={key} className="bg-subtle text-2xs text-muted min-w-4.5 rounded border px-1 text-center font-sans">
          {NAMES[key] ?? key.charAt(0).toUpperCase() + key.slice(1)}
        </kbd>
      ))}
    </span>
  );
}
