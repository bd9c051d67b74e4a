import { bindingDocument } from '@/lib/sources/infer/documents';
import type { EntityProposal } from '@/lib/sources/infer/proposal';
import type { Reading } from '@/lib/studio/engine/data-calls';

export const readingOf = (entity: EntityProposal): Reading => ({
  name: entity.name,
  columns: entity.attributes.map(({ name, type }) => ({ name, type })),
  binding: bindingDocument(entity),
});
