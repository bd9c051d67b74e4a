import { create } from 'zustand';

/** Something that the command palette offers. */
export interface Command {
  title: string;
  /** The palette's heading for it, such as "Project". */
  group: string;
  /** Keys joined by `+`, such as `mod+shift+z`; `mod` is Ctrl, or ⌘ on a Mac. */
  shortcut?: string;
  run(): void;
}

export const useCommandList = create<{ commands: Command[] }>(() => ({ commands: [] }));

/** Offers commands until the function that it returns is called. */
export function registerCommands(added: readonly Command[]): () => void {
  useCommandList.setState(({ commands }) => ({ commands: [...commands, ...added] }));
  return () => useCommandList.setState(({ commands }) => ({ commands: commands.filter((c) => !added.includes(c)) }));
}

const OFFER_WITHIN_MS = 10_000;

/** Runs a command by its title, as soon as it is offered: a view that is still loading offers its own later. */
export function runCommand(title: string): void {
  const attempt = (): void => {
    const command = useCommandList.getState().commands.find((each) => each.title === title);
    if (!command) return;
    stop();
    queueMicrotask(command.run);
  };
  const stop = useCommandList.subscribe(attempt);
  setTimeout(stop, OFFER_WITHIN_MS);
  attempt();
}
