// Steps 3 and 4: running a job, and its result.

import { ask, byId, element } from "./server.js";

const POLL_MILLISECONDS = 300;
const LABELS = { "report.html": "Report", "result.xlsx": "Workbook", "settings.toml": "Settings" };

// Show a job from its status until its end.
export async function follow(job) {
  show(job);
  while (job.state === "running") {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    show((job = await ask("GET", "job")));
  }
  if (job.state === "failed") throw new Error(job.error);
  if (job.state === "done") showResult(job);
}

function show(job) {
  const isRunning = job.state === "running";
  const wasOnCancel = document.activeElement === byId("cancel");
  byId("cancel").hidden = byId("progress").hidden = !isRunning;
  byId("run").disabled = isRunning;
  if (wasOnCancel && !isRunning) byId("run").focus();
  if (job.share) byId("progress").value = job.share;
  else byId("progress").removeAttribute("value");
  const done = job.is_partial ? "Done, but not every line is picked. The report says why." : "Done.";
  const words = { running: `${job.label}…`, cancelled: "Cancelled.", done }[job.state] ?? "";
  if (byId("job-state").textContent !== words) byId("job-state").textContent = words;
  byId("result").hidden = job.state !== "done";
}

function showResult(job) {
  const link = (name) => {
    const label = LABELS[name] ?? (/^floor\.(toml|json)$/.test(name) ? "Layout" : "Layout's locations");
    return element("a", { href: `files/${encodeURIComponent(name)}`, download: name }, label);
  };
  byId("downloads").replaceChildren("Download:", ...job.downloads.map(link));
  byId("report").src = `files/report.html?at=${Date.now()}`;
  byId("command").textContent = job.command;
  byId("printed").textContent = job.summary.join("\n");
  byId("result-title").focus({ preventScroll: true });
  byId("result").scrollIntoView();
}
