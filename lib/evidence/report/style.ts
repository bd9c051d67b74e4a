import { Markup } from './markup';

export const STYLE = new Markup(`
:root { color-scheme: light dark; --ink: #1b1f27; --muted: #5b6372; --line: #e2e5ea; --page: #fff; --soft: #f5f6f8;
  --output: #3b5bdb; --ok: #17753f; --filtered: #9a6200; --errors: #c22f2f; }
@media screen and (prefers-color-scheme: dark) { :root { --ink: #e6e8ec; --muted: #9aa2b1; --line: #2c313b;
  --page: #14171c; --soft: #1c2027; --output: #8199ff; --ok: #56c98a; --filtered: #e5b04e; --errors: #ff8585; } }
body { max-width: 1040px; margin: 40px auto; padding: 0 24px; font: 14px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--page); }
h1 { font-size: 26px; margin: 0; } h2 { font-size: 17px; margin: 32px 0 8px; } h3 { font-size: 14px; margin: 20px 0 6px; }
p { margin: 6px 0; } .muted, th, i { color: var(--muted); }
.verdict { margin: 20px 0; padding: 10px 16px; border-left: 3px solid; background: var(--soft); }
.SUCCESS { color: var(--ok); } .PARTIAL { color: var(--filtered); } .FAILED { color: var(--errors); }
.scroll { overflow: auto; max-height: 560px; }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: left; }
th { position: sticky; top: 0; background: var(--soft); font-weight: 500; white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
code, pre { font: 12px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
pre { padding: 12px; background: var(--soft); white-space: pre-wrap; } summary { cursor: pointer; padding: 3px 0; }
svg { max-width: 100%; height: auto; font-size: 12px; fill: var(--ink); } svg path { opacity: .35; }
.next, .output { fill: var(--output); } .filtered { fill: var(--filtered); } .errors { fill: var(--errors); }
@media print { .scroll { max-height: none; } }
`);
