import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import { recall, remember } from './storage/local';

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

/** Where storage is refused or full, they last as long as the page. */
export const usePreferences = create<Preferences>()(
  persist(() => DEFAULTS, {
    name: 'cdme-preferences',
    version: 1,
    migrate: () => DEFAULTS,
    storage: createJSONStorage(() => ({
      getItem: (name) => recall('localStorage', name) ?? null,
      setItem: (name, value) => remember('localStorage', name, value),
      removeItem: (name) => remember('localStorage', name, undefined),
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
