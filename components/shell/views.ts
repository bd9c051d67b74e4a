import { Boxes, Database, FlaskConical, History, Workflow, type LucideIcon } from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import type { View } from '@/lib/studio/selection';

interface ViewInfo {
  label: string;
  icon: LucideIcon;
  Main: ComponentType;
  Inspector?: ComponentType;
}

const named = <K extends string>(load: () => Promise<Record<K, ComponentType>>, name: K) =>
  lazy(async () => ({ default: (await load())[name] }));

export const YamlEditor = named(() => import('../editor/YamlEditor'), 'YamlEditor');
const EntityInspector = named(() => import('../model/EntityInspector'), 'EntityInspector');

/** Each view is loaded when it is first shown, so that the first result waits for none of the others. */
export const VIEWS: Record<View, ViewInfo> = {
  model: {
    label: 'Model',
    icon: Boxes,
    Main: named(() => import('../model/ModelView'), 'ModelView'),
    Inspector: EntityInspector,
  },
  mapping: {
    label: 'Mapping',
    icon: Workflow,
    Main: named(() => import('../mapping/MappingView'), 'MappingView'),
    Inspector: named(() => import('../mapping/StepInspector'), 'StepInspector'),
  },
  data: {
    label: 'Data',
    icon: Database,
    Main: named(() => import('../data/DataView'), 'DataView'),
    Inspector: EntityInspector,
  },
  tests: { label: 'Tests', icon: FlaskConical, Main: named(() => import('../runs/TestsView'), 'TestsView') },
  runs: { label: 'Runs', icon: History, Main: named(() => import('../runs/RunsView'), 'RunsView') },
};

export const VIEW_NAMES = Object.keys(VIEWS) as View[];
