import { ChevronRight, MousePointerClick } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Banner } from '@/components/ui/Banner';
import { LinkButton } from '@/components/ui/Button';
import { EmptyState } from '@/components/ui/EmptyState';
import { useCompilation } from '@/lib/studio/compilation';
import { showSide } from '@/lib/studio/panels';
import { pickStep } from './actions';
import { MappingPage, SourcePage } from './forms/MappingPages';
import { MorphismPage } from './forms/MorphismPage';
import { OutputPage } from './forms/OutputPage';
import { morphismsOf, type Subject } from './gestures/subject';
import { KINDS } from './kinds';
import { identityOf, useBuilder, useSelectedStep, useSubject } from './state';
import { StepMenu } from './StepMenu';

/** Puts the cursor where the user's next words belong, with what is there selected. */
function useFocusRequest(step: string | undefined) {
  const page = useRef<HTMLFieldSetElement>(null);
  const focus = useBuilder((state) => state.focus);
  const early = useCompilation(({ good }) => good === focus?.after);
  useEffect(() => {
    if (!focus || focus.step !== step || early) return;

    const input = page.current?.querySelector<HTMLInputElement>(focus.on === 'name' ? '[data-name]' : 'textarea');
    input?.focus();
    input?.select();
    useBuilder.setState({ focus: undefined });
  }, [focus, step, early]);
  return page;
}

function Page({ subject, position }: { subject: Subject; position: number }) {
  const type = subject.mapping.steps[position]?.type;
  const step = morphismsOf(subject)[position - 1];
  if (type === 'READ') return <SourcePage subject={subject} />;
  if (type === 'OUTPUT') return <OutputPage subject={subject} />;
  return step ? <MorphismPage subject={subject} step={step} index={position - 1} /> : <MappingPage subject={subject} />;
}

function Inspector({ subject }: { subject: Subject }) {
  const position = useSelectedStep(subject);
  const stale = useCompilation((state) => state.stale);
  const step = subject.mapping.steps[position];
  const page = useFocusRequest(step?.name);
  const kind = step && KINDS[step.type];
  return (
    <>
      <div className="bg-surface sticky top-0 z-10 flex h-9 items-center gap-1 border-b pr-1.5 pl-3">
        {kind ? (
          <>
            <LinkButton className="max-w-1/2 shrink-0 truncate" onClick={() => pickStep(subject, -1)}>
              {subject.mapping.name}
            </LinkButton>
            <ChevronRight className="text-faint size-3" />
            <kind.icon className="text-accent" />
          </>
        ) : null}
        <h2 className="mr-auto truncate font-semibold">{kind?.label ?? subject.mapping.name}</h2>
        {step && step.type !== 'READ' && step.type !== 'OUTPUT' && <StepMenu subject={subject} index={position - 1} />}
      </div>
      {stale && (
        <Banner tone="warn" actions={<LinkButton onClick={() => showSide('yaml')}>Show it</LinkButton>}>
          The YAML is broken. Mend it, or undo, to use the form.
        </Banner>
      )}
      <fieldset
        ref={page}
        key={step?.type === 'OUTPUT' ? step.type : `${position} ${step?.type}`}
        disabled={stale}
        className="min-w-0"
      >
        <Page subject={subject} position={position} />
      </fieldset>
    </>
  );
}

export function StepInspector() {
  const subject = useSubject();
  if (subject) return <Inspector key={identityOf(subject)} subject={subject} />;
  return (
    <EmptyState icon={MousePointerClick} title="No mapping is selected">
      The form of the selected step appears here.
    </EmptyState>
  );
}
