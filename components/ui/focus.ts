/** True if the focus is in an element that matches the selector. */
export const focusIsIn = (selector: string): boolean =>
  document.activeElement?.closest(selector) != null;

export const isTyping = (): boolean =>
  focusIsIn(
    'input:not([type=range], [type=checkbox], [type=radio]), textarea, select, [contenteditable]',
  );
