import { createLoader } from '../sources/loader';
import { useEngines } from '../engine/testing/engines';
import { describeProperties } from './testing/properties/suite';

const engines = useEngines();
const backend = (name) => () => ({ engine: engines[name], loaderFor: (store) => createLoader(engines[name], store) });

describeProperties('duckdb', backend('duckdb'), 60);
describeProperties('wasm', backend('wasm'), 24);
