import '@xyflow/react/dist/base.css';
import './canvas/canvas.css';
import { ReactFlowProvider, useViewportStore } from '@xyflow/react';
import { Boxes, Focus, Plus, Route, Upload } from 'lucide-react';
import { memo, useState } from 'react';
import { importFiles } from '@/components/data/flow';
import { PickFiles } from '@/components/data/PickFiles';
import { Banner } from '@/components/ui/Banner';
import { Button } from '@/components/ui/Button';
import { EmptyState } from '@/components/ui/EmptyState';
import type { Compilation } from '@/lib/compiler/compilation';
import { useCompilation } from '@/lib/studio/compilation';
import { useProject } from '@/lib/studio/project';
import { clearTrace } from '@/lib/studio/trace';
import { Canvas } from './canvas/Canvas';
import { useLineage } from './canvas/lineage';
import { focusOn, startTyping, useCanvas } from './canvas/state';
import { Toolbar } from './canvas/Toolbar';
import { useCamera } from './canvas/useCamera';
import { useDrawnModel } from './canvas/useDrawnModel';
import { useScene, type Scene } from './canvas/useScene';
import { ModelDialogs } from './dialogs/ModelDialogs';
import { CARD, cardHeight } from './diagram/geometry';

function Notices({ scene }: { scene: Scene }) {
  const stale = useCompilation((state) => state.stale);
  const lineage = useLineage();
  return (
    <>
      {stale && <Banner tone="warn">The YAML has a syntax error. This is the model as it last stood.</Banner>}
      {scene.layoutProblem && <Banner tone="warn">{scene.layoutProblem}</Banner>}
      {scene.focused !== undefined && (
        <Banner
          tone="accent"
          icon={Focus}
          actions={
            <Button size="sm" onClick={() => focusOn(undefined)}>
              Show all
            </Button>
          }
        >
          {scene.focused} and its neighbours
        </Banner>
      )}
      {lineage && (
        <Banner
          tone="trace"
          icon={Route}
          actions={
            <Button size="sm" onClick={clearTrace}>
              Clear trace
            </Button>
          }
        >
          Lit: what {[lineage.target.entity, lineage.target.columns.join(' and ')].filter(Boolean).join('.')} was made
          from
        </Banner>
      )}
    </>
  );
}

const Workspace = memo(function Workspace({ model }: { model: Compilation }) {
  const scene = useScene(model);
  const [started, setStarted] = useState(false);
  const measured = useViewportStore(({ width }) => width > 0);
  const camera = useCamera(scene, started && measured);
  const drafting = useCanvas(({ typing }) => typing?.kind === 'new entity');

  function newEntity() {
    focusOn(undefined);
    const at = camera.freePlace();
    camera.reveal({ ...at, width: CARD.width, height: cardHeight(5, true) });
    startTyping({ kind: 'new entity', at });
  }

  const actions = (
    <>
      <PickFiles multiple variant="primary" icon={Upload} inputLabel="Data files" onPick={importFiles}>
        Choose data files
      </PickFiles>
      <Button icon={Plus} onClick={newEntity}>
        Draw an entity
      </Button>
    </>
  );
  return (
    <div className="flex h-full flex-col">
      {started && measured ? (
        <Toolbar model={model} scene={scene} camera={camera} onNewEntity={newEntity} />
      ) : (
        <div className="h-9 shrink-0 border-b" />
      )}
      <Notices scene={scene} />
      <div className="relative min-h-0 flex-1">
        <Canvas scene={scene} onReady={() => setStarted(true)} />
        {scene.whole.cards.length === 0 && !drafting && (
          <div className="bg-canvas absolute inset-0">
            <EmptyState icon={Boxes} title="No entities yet" actions={actions}>
              Drop CSV, Parquet, JSON or Excel files here and the model is worked out from them, or draw it yourself.
            </EmptyState>
          </div>
        )}
      </div>
    </div>
  );
});

function Following({ model }: { model: Compilation }) {
  return <Workspace model={useDrawnModel(model)} />;
}

export function ModelView() {
  const model = useCompilation(({ good }) => good);
  const opened = useProject((project) => project.opened);
  if (!model) return null;
  return (
    <ReactFlowProvider key={opened}>
      <Following model={model} />
      <ModelDialogs />
    </ReactFlowProvider>
  );
}
