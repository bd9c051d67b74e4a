import { useReactFlow } from '@xyflow/react';
import { Focus, ImageDown, Maximize, Network, Plus, Settings2, Sigma, ZoomIn, ZoomOut } from 'lucide-react';
import { useMemo } from 'react';
import { Button, IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Menu, MenuItem } from '@/components/ui/Menu';
import { useCommands } from '@/components/ui/useCommands';
import type { Compilation } from '@/lib/compiler/compilation';
import { addressOf } from '@/lib/project/places';
import { useSelection } from '@/lib/studio/selection';
import { layOut } from '../diagram/layout';
import { entityId } from '../diagram/types';
import { createMapping, openSettings } from '../edits/create';
import { pickEntity, pickMember } from '../picked';
import { exportPicture } from './export';
import { saveMoves } from './positions';
import { focusOn, startRelating, useCanvas } from './state';
import type { Camera } from './useCamera';
import type { Scene } from './useScene';

function Search({ model }: { model: Compilation }) {
  const findable = useMemo(() => {
    const entities = [...model.entities.keys()].map((name) => ({
      label: name,
      hint: 'entity',
      pick: () => pickEntity(name),
    }));
    const attributes = model.project.documents.entity.flatMap((document) =>
      document.value.attributes.map(({ name, type }, index) => ({
        label: `${document.value.name}.${name}`,
        hint: type,
        pick: () => pickMember(document.value.name, addressOf(document, ['attributes', index])),
      })),
    );
    return [...entities, ...attributes].map((item, index) => ({ ...item, value: `#${index}` }));
  }, [model]);
  function find(chosen: string) {
    useCanvas.setState({ focus: undefined });
    findable.find(({ value }) => value === chosen)?.pick();
  }
  return (
    <Combobox
      aria-label="Find in the model"
      placeholder="Find an entity or attribute…"
      value={undefined}
      options={findable}
      onChange={find}
      className="mr-auto w-56"
    />
  );
}

interface ToolbarProps {
  model: Compilation;
  scene: Scene;
  camera: Camera;
  onNewEntity(): void;
}

export function Toolbar({ model, scene, camera, onNewEntity }: ToolbarProps) {
  const flow = useReactFlow();
  const picked = useSelection(({ entity }) =>
    entity !== undefined && model.entities.has(entity) ? entity : undefined,
  );
  const showMappings = useCanvas((state) => state.showMappings);
  const empty = scene.shown.cards.length === 0;
  const focused = scene.focused !== undefined;

  function autoLayout() {
    const positions = layOut(scene.shown);
    saveMoves(positions, 'Lay out the model');
    camera.fit(positions);
  }
  const toggleFocus = () => focusOn(focused || picked === undefined ? undefined : entityId(picked));
  const exportAs = (format: 'svg' | 'png') => () => void exportPicture(format, scene.shown, scene.positions);

  const onModel = {
    'Lay out the model': autoLayout,
    'Fit the model in view': () => camera.fit(),
    'Export the model as SVG': exportAs('svg'),
    'Export the model as PNG': exportAs('png'),
  };
  const onPicked = picked !== undefined && {
    [`New mapping from ${picked}`]: () => createMapping(picked),
    [`Focus on the neighbours of ${picked}`]: () => focusOn(entityId(picked)),
    ...(model.entities.get(picked)?.declared && {
      [`New relationship from ${picked}`]: () => startRelating({ from: picked }),
    }),
  };
  const commands = { 'New entity': onNewEntity, 'Project settings': openSettings, ...(!empty && onModel), ...onPicked };
  useCommands(Object.entries(commands).map(([title, run]) => ({ title, group: 'Model', run })));

  return (
    <div
      role="toolbar"
      aria-label="Model tools"
      className="bg-surface flex h-9 shrink-0 items-center gap-1 border-b px-1.5"
    >
      <Button icon={Plus} onClick={onNewEntity}>
        Entity
      </Button>
      <Search model={model} />
      <IconButton
        icon={Focus}
        label="Focus on the picked entity's neighbours"
        aria-pressed={focused}
        disabled={!focused && picked === undefined}
        onClick={toggleFocus}
      />
      <IconButton
        icon={Sigma}
        label="Show mappings and their targets"
        aria-pressed={showMappings}
        onClick={() => useCanvas.setState({ showMappings: !showMappings })}
      />
      <IconButton icon={Network} label="Auto-layout" disabled={empty || focused} onClick={autoLayout} />
      <span className="mx-0.5 h-4 border-l" />
      <IconButton icon={ZoomOut} label="Zoom out" onClick={() => void flow.zoomOut()} />
      <IconButton icon={ZoomIn} label="Zoom in" onClick={() => void flow.zoomIn()} />
      <IconButton icon={Maximize} label="Fit in view" onClick={() => camera.fit()} />
      <span className="mx-0.5 h-4 border-l" />
      <Menu align="end" trigger={<IconButton icon={ImageDown} label="Save as a picture" disabled={empty} />}>
        <MenuItem onSelect={exportAs('svg')}>SVG</MenuItem>
        <MenuItem onSelect={exportAs('png')}>PNG</MenuItem>
      </Menu>
      <IconButton icon={Settings2} label="Project settings" onClick={openSettings} />
    </div>
  );
}
