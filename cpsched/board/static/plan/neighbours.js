// What an arrow key leads to.

const ASIDE = 4; // how much further a pixel to the side counts than one ahead

/**
 * The nearest of the others in a direction, as they lie on the screen.
 * @param {HTMLElement} from
 * @param {HTMLElement[]} others
 * @param {number} right -1, 0 or 1, like the next
 * @param {number} down
 */
export function neighbour(from, others, right, down) {
  /** @param {HTMLElement} element */
  const edges = (element) => {
    const box = element.getBoundingClientRect();
    const [along, across] = right
      ? [
          [box.left, box.right],
          [box.top, box.bottom],
        ]
      : [
          [box.top, box.bottom],
          [box.left, box.right],
        ];
    const [back, front] = right + down > 0 ? along : [-along[1], -along[0]];
    return { back, front, low: across[0], high: across[1] };
  };
  const own = edges(from);
  let [best, least] = [/** @type {HTMLElement | undefined} */ (undefined), Number.POSITIVE_INFINITY];
  for (const other of others) {
    const { back, front, low, high } = edges(other);
    if (other === from || back === front || back < own.front - 2) continue;
    const aside = Math.max(0, low - own.high + 4, own.low - high + 4);
    const distance = back - own.front + ASIDE * aside + (aside ? 100 : 0) + Math.abs(low - own.low) / 100;
    if (distance < least) [best, least] = [other, distance];
  }
  return best;
}
