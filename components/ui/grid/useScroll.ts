import { useEffect, useState } from 'react';
import { HEADER_HEIGHT, scrollScale } from './geometry';

/** How far a grid is scrolled, and the height that it has for rows. */
export function useScroll(element: HTMLElement | null, total: number) {
  const [box, setBox] = useState({ scrollTop: 0, viewport: 0 });
  useEffect(() => {
    if (!element) return;
    const measure = () => setBox({ scrollTop: element.scrollTop, viewport: element.clientHeight - HEADER_HEIGHT });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [element]);

  const { ratio } = scrollScale(total, box.viewport);
  useEffect(() => {
    if (!element || ratio === 1) return;
    // Left to itself, one notch of the wheel would skip whole screens of a very long grid.
    const slow = (event: WheelEvent) => {
      if (event.ctrlKey || event.shiftKey) return;
      event.preventDefault();
      element.scrollBy(event.deltaX, Math.sign(event.deltaY) * Math.ceil(Math.abs(event.deltaY) / ratio));
    };
    element.addEventListener('wheel', slow, { passive: false });
    return () => element.removeEventListener('wheel', slow);
  }, [element, ratio]);
  return box;
}
