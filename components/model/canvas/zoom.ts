import { useViewportStore } from '@xyflow/react';

/** Below this, rows cannot be read: cards show only their names, which also keeps a large model quick. */
export const DETAIL_ZOOM = 0.45;

export const useDetailed = (): boolean => useViewportStore(({ transform }) => transform[2] >= DETAIL_ZOOM);

export const MIN_ZOOM = 0.03;
