import { useEffect, useRef } from 'react';
import { registerCommands, type Command } from '@/lib/studio/commands';

/** Offers commands in the palette, and their shortcuts, while the component is mounted. They need no memoising. */
export function useCommands(commands: readonly Command[]): void {
  const latest = useRef(commands);
  useEffect(() => {
    latest.current = commands;
  });
  const listed = JSON.stringify(commands);
  useEffect(
    () => registerCommands(latest.current.map((command, at) => ({ ...command, run: () => latest.current[at]?.run() }))),
    [listed],
  );
}
