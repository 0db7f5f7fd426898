// Runs EPANET on .inp files. Each line of standard input is a JSON request, and gets one line of JSON in reply.
//   { path, accuracy?, hours?, every? }  gives the ids and, in SI, the solutions whose time is a multiple of `every` seconds.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { AnalysisStatistic, CountType, LinkProperty, NodeProperty, Option, Project, TimeParameter, Workspace } from "epanet-js";

const FOOT = 0.3048, GALLON = 0.003785411784, DAY = 86400;
// m³/s in CFS, GPM, MGD, IMGD, AFD, LPS, LPM, MLD, CMH, CMD and CMS. The first five go with feet.
const FLOW_UNITS = [FOOT ** 3, GALLON / 60, 1e6 * GALLON / DAY, 4546.09 / DAY, 43560 * FOOT ** 3 / DAY, 1e-3, 1e-3 / 60, 1e3 / DAY, 1 / 3600, 1 / DAY, 1];

// epanet-js prints EPANET's warnings. They go into the reply instead.
let warnings = new Set();
console.warn = message => warnings.add(String(message));

const workspace = new Workspace();
await workspace.loadModule();

function simulate(project, onSolution) {
  project.openH();
  project.initH(0);
  do onSolution(project.runH());
  while (project.nextH() > 0);
  project.closeH();
}

// 0 closed, 1 open or 2 active. Only the detailed state tells an active valve from one that cannot reach its setting.
function statuses(project) {
  const ACTIVE = 4, states = project.getLinkValues(LinkProperty.PumpState);
  return project.getLinkValues(LinkProperty.Status).map((status, i) => status === 0 ? 0 : states[i] === ACTIVE ? 2 : 1);
}

function solve(project, every) {
  const unit = project.getFlowUnits(), flow = FLOW_UNITS[unit], length = unit < 5 ? FOOT : 1;
  const ids = (kind, idOf) => Array.from({ length: project.getCount(kind) }, (_, i) => idOf(i + 1));
  const scaled = (values, factor) => values.map(value => Number.isFinite(value) ? value * factor : "NaN");
  const steps = [];
  let converged = true;
  simulate(project, time => {
    const iterations = project.getStatistic(AnalysisStatistic.Iterations);
    converged &&= iterations <= project.getOption(Option.Trials);
    if (time % every === 0) {
      steps.push({
        time,
        iterations,
        heads: scaled(project.getNodeValues(NodeProperty.Head), length),
        demands: scaled(project.getNodeValues(NodeProperty.Demand), flow),
        flows: scaled(project.getLinkValues(LinkProperty.Flow), flow),
        statuses: statuses(project),
      });
    }
  });
  return { nodes: ids(CountType.NodeCount, project.getNodeId), links: ids(CountType.LinkCount, project.getLinkId), converged, steps };
}

function answer({ path, accuracy, every, hours }) {
  const project = new Project(workspace);
  warnings = new Set();
  try {
    workspace.writeFile("model.inp", readFileSync(path));
    project.open("model.inp", "model.rpt", "");
    project.setStatusReport(0);
    if (accuracy) project.setOption(Option.Accuracy, accuracy);
    if (hours) project.setTimeParameter(TimeParameter.Duration, Math.min(3600 * hours, project.getTimeParameter(TimeParameter.Duration)));
    return { ...solve(project, every || 1), warnings: [...warnings] };
  } catch (error) {
    return { error: error.message };
  } finally {
    project.close();
  }
}

for await (const line of createInterface({ input: process.stdin }))
  process.stdout.write(JSON.stringify(answer(JSON.parse(line))) + "\n");
