import { editor, languages, type IDisposable, type IPosition } from 'monaco-editor/editor';
import { explain } from '@/lib/compiler/assist/explain';
import { definitionOf, referenceAt, spanOfReference, spotOf, usesOf } from '@/lib/compiler/assist/references';
import type { Compilation, Reference } from '@/lib/compiler/compilation';
import { subjectAt } from '@/lib/compiler/refactor/rename';
import { locate } from '@/lib/project/places';
import { compiled } from '@/lib/studio/compilation';
import { renameSpot } from '@/lib/studio/refactor';
import { bufferAt, bufferOf, LANGUAGE } from './buffers';
import { goTo, type Editor } from './showing';

/** What is at a position, once the compiler has read the text as it is now. */
async function lookUp(model: editor.ITextModel, position: IPosition) {
  const compilation = await compiled().catch(() => undefined);
  const buffer = bufferAt(model.uri);
  const location =
    compilation && buffer && locate(compilation.project, buffer.file, buffer.positions.offsetOf(position));
  return location && { compilation, location, spot: spotOf(location) };
}

function locationOf(
  { project }: Compilation,
  reference: Pick<Reference, 'at' | 'range' | 'onKey'>,
): languages.Location | undefined {
  const span = spanOfReference(project, reference);
  const buffer = span && bufferOf(span.file);
  return buffer && { uri: buffer.model.uri, range: buffer.positions.rangeOf(span) };
}

/** Names and descriptions are the user's text, and must not be read as Markdown. */
const asText = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');

const hovers: languages.HoverProvider = {
  async provideHover(model, position) {
    const here = await lookUp(model, position);
    const found = here && explain(here.compilation, here.location);
    if (!found) return undefined;
    const notes = found.notes.flatMap((note) => (note ? [asText(note)] : []));
    const range = locationOf(here.compilation, { ...here.spot, range: found.range })?.range;
    return { range, contents: [{ value: `**${asText(found.title)}**` }, { value: notes.join('  \n') }] };
  },
};

/** Gives the places that `choose` picks for the name at a position. */
const places = (choose: (compilation: Compilation, reference: Reference) => Reference[]) =>
  async function provide(model: editor.ITextModel, position: IPosition): Promise<languages.Location[]> {
    const here = await lookUp(model, position);
    const reference = here && referenceAt(here.compilation, here.spot);
    return reference
      ? choose(here.compilation, reference).flatMap((each) => locationOf(here.compilation, each) ?? [])
      : [];
  };

const renames: languages.RenameProvider = {
  async resolveRenameLocation(model, position) {
    const here = await lookUp(model, position);
    const subject = here && subjectAt(here.compilation, here.spot);
    const range = subject && locationOf(here.compilation, subject)?.range;
    if (range) return { range, text: subject.name };
    return { range: model.getFullModelRange(), text: '', rejectReason: 'There is no name here that can be changed.' };
  },
  // The store makes the edits, so that those in all files are one undo step.
  async provideRenameEdits(model, position, name) {
    const here = await lookUp(model, position);
    if (here) await renameSpot(here.spot, name);
    return { edits: [] };
  },
};

/** Hover, go to definition, find uses and rename. */
export function explainNames(view: Editor): IDisposable[] {
  return [
    languages.registerHoverProvider(LANGUAGE, hovers),
    languages.registerDefinitionProvider(LANGUAGE, {
      provideDefinition: places((compilation, reference) => [definitionOf(compilation, reference) ?? []].flat()),
    }),
    languages.registerReferenceProvider(LANGUAGE, { provideReferences: places(usesOf) }),
    languages.registerRenameProvider(LANGUAGE, renames),
    editor.registerEditorOpener({
      openCodeEditor(_from, uri, place = { lineNumber: 1, column: 1 }) {
        const buffer = bufferAt(uri);
        if (!buffer) return false;
        view.focus();
        goTo(
          view,
          buffer.file,
          'column' in place ? buffer.positions.offsetOf(place) : buffer.positions.offsetsOf(place).start,
        );
        return true;
      },
    }),
  ];
}
