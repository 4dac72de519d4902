/** The arrow keys in the tree: up and down move, right opens, and left closes or goes to the parent. */

function targetOf(tree: HTMLElement, item: Element, key: string): HTMLElement | null | undefined {
  const stops = [...tree.querySelectorAll<HTMLElement>('a, .more > button')].filter(
    (stop) => !stop.closest('[hidden]'),
  );
  const place = stops.findIndex((stop) => stop.closest('li') === item);
  if (key === 'ArrowDown') return stops[place + 1];
  if (key === 'ArrowUp') return stops[place - 1];
  if (key === 'Home') return stops[0];
  if (key === 'End') return stops.at(-1);
  if (key === 'ArrowLeft') return item.parentElement?.closest('li')?.querySelector('a');
  return item.querySelector<HTMLElement>(':scope > ul a');
}

export function followArrowKeys(tree: HTMLElement): void {
  tree.addEventListener('keydown', (event) => {
    const { key, altKey, ctrlKey, metaKey } = event;
    const item = (event.target as Element).closest('li');
    if (!item || altKey || ctrlKey || metaKey || !/^(Arrow|Home$|End$)/.test(key)) return;
    event.preventDefault();
    const opener = item.querySelector<HTMLElement>(':scope > div > [aria-expanded]');
    if (opener && key === (opener.ariaExpanded === 'true' ? 'ArrowLeft' : 'ArrowRight')) {
      opener.click();
    } else targetOf(tree, item, key)?.focus();
  });
}
