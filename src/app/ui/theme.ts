import { effect, type Signal, signal } from '@preact/signals';
import { recall, remember } from '../storage/preferences.ts';

export interface Theme {
  readonly dark: Signal<boolean>;
  toggle(): void;
}

/** Follows the system until the user chooses. */
export function createTheme(): Theme {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = recall('localStorage', 'theme');
  const isDark = (): boolean => (chosen ? chosen === 'dark' : system.matches);
  const dark = signal(isDark());
  system.addEventListener('change', () => {
    dark.value = isDark();
  });
  effect(() => {
    document.documentElement.style.colorScheme = dark.value ? 'dark' : 'light';
  });
  return {
    dark,
    toggle() {
      chosen = dark.value ? 'light' : 'dark';
      remember('localStorage', 'theme', chosen);
      dark.value = isDark();
    },
  };
}
