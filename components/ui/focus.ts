/**
 * For Radix's `onCloseAutoFocus`, which comes a moment after a popup has gone. What was chosen in the popup may have
 * taken the focus by then, and keeps it. Otherwise the focus goes back to `opener`.
 */
export function returnFocus(event: Event, opener: Element | null): void {
  event.preventDefault();
  if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

/** What has the focus. An item of a menu is about to go, so the menu's button stands for it. */
export function focusedControl(): Element | null {
  const button = document.activeElement?.closest('[role=menu]')?.getAttribute('aria-labelledby');
  return button ? document.getElementById(button) : document.activeElement;
}
