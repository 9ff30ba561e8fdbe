type Area = 'localStorage' | 'sessionStorage';

// Where a browser blocks storage, even reading `localStorage` throws. The app then keeps no preferences, and
// works as before.

export function recall(area: Area, key: string): string | undefined {
  try {
    return window[area].getItem(`inkpatch-${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(area: Area, key: string, value: string): void {
  try {
    window[area].setItem(`inkpatch-${key}`, value);
  } catch {}
}
