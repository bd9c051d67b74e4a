import type { Compilation } from '../../compiler/compilation';
import { applyChanges } from '../../project/edit/apply';
import { addressOf } from '../../project/places';
import { findDrift, type Drift } from '../../sources/infer/drift';
import type { SourceProposal } from '../../sources/infer/proposal';
import type { Workshop } from '../../sources/infer/table';
import { WrongCall } from '../command';
import { writeDocuments, type DataPlacer } from './place';

export interface Rebinding {
  root: string;
  compilation: Compilation;
  shop: Omit<Workshop, 'loader'>;
  placer: DataPlacer;
  dryRun?: boolean;
}

/** Points an entity's binding at newer data, and gives how that differs from what the entity declares. */
export async function rebind(name: string, [source, ...more]: SourceProposal[], rebinding: Rebinding): Promise<Drift> {
  const { root, compilation, shop, placer, dryRun } = rebinding;
  const { files, documents } = compilation.project;
  const entity = compilation.entities.get(name);
  const bound = documents.binding.find(({ value }) => value.entity === name);
  if (!entity || !bound) throw new WrongCall(`The project has no entity "${name}" with a binding.`);
  if (!source || more.length > 0) throw new WrongCall(`--rebind takes one source, and these are ${more.length + 1}.`);
  const drift = await findDrift({ ...shop, entity, physical: source.physical });
  const physical = await placer.place({ name, physical: drift.physical });
  if (!dryRun) {
    const after = applyChanges(files, [{ kind: 'set', at: addressOf(bound, ['physical']), value: physical }]);
    await placer.copy();
    await writeDocuments(root, files, after);
  }
  return { ...drift, physical };
}
