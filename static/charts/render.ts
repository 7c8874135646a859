import { parse, View } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile, type TopLevelSpec } from "vega-lite";

/** Vega would compile its expressions with `Function`, which the security policy forbids. */
export async function render(element: HTMLElement, spec: object): Promise<void> {
  const runtime = parse(compile(spec as TopLevelSpec).spec, undefined, { ast: true });
  const view = new View(runtime, { expr: expressionInterpreter, renderer: "svg", hover: true });
  await view.initialize(element).runAsync();
}
