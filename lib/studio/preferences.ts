import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';

export type Theme = 'light' | 'dark';

interface Preferences {
  theme: Theme | 'system';
  /** Whether the user has traced a number, after which the hint to do so is not shown. */
  hasTraced: boolean;
  /** The mapping and epoch last shown, by project. */
  places: Record<string, { mapping?: string; epoch?: string }>;
  /** The sizes of each group of panels. */
  layouts: Record<string, Record<string, number>>;
}

const DEFAULTS: Preferences = { theme: 'system', hasTraced: false, places: {}, layouts: {} };

/** Preferences are a convenience: where storage is refused or full, they last as long as the page. */
function attempt<T>(action: () => T): T | null {
  try {
    return action();
  } catch {
    return null;
  }
}

export const usePreferences = create<Preferences>()(
  persist(() => DEFAULTS, {
    name: 'cdme-preferences',
    version: 1,
    migrate: () => DEFAULTS,
    storage: createJSONStorage(() => ({
      getItem: (name) => attempt(() => localStorage.getItem(name)),
      setItem: (name, value) => attempt(() => localStorage.setItem(name, value)),
      removeItem: (name) => attempt(() => localStorage.removeItem(name)),
    })),
  }),
);

const systemDark = globalThis.matchMedia?.('(prefers-color-scheme: dark)');

function shownTheme(): Theme {
  const { theme } = usePreferences.getState();
  return theme === 'system' ? (systemDark?.matches ? 'dark' : 'light') : theme;
}

/** The theme on show, with `system` resolved. */
export const useTheme = create<Theme>(shownTheme);

const refresh = (): void => useTheme.setState(shownTheme(), true);
usePreferences.subscribe(refresh);
systemDark?.addEventListener('change', refresh);

export const setTheme = (theme: Preferences['theme']): void => void usePreferences.setState({ theme });
