/** Makes the focused field commit what was typed in it, which it does when it loses the focus. */
export function commitTyping(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLElement && field.matches('input, textarea, [contenteditable]'))) return;
  field.blur();
  field.focus();
}
