// What a JupyterLite site does in place of `wavelab start` and the server extension.

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

/** A saved explorer keeps only its still picture, since its widget dies with the page. */
function saveStills(contents) {
  const save = contents.save.bind(contents);
  contents.save = (path, model) => {
    const outputs = (model?.content?.cells ?? []).flatMap((cell) => cell.outputs ?? []);
    for (const { data, metadata } of outputs) if (metadata?.["image/png"]?.alt) delete data[WIDGET_VIEW];
    return save(path, model);
  };
}

/** Say that Python is on its way, for as long as the open lesson's kernel has not answered. */
function announce(app) {
  const note = Object.assign(document.createElement("div"), { role: "status", hidden: true });
  note.textContent = "Python is starting in your browser. The first time takes a minute or so; read on meanwhile.";
  note.style.cssText = `position: fixed; bottom: 40px; left: 10%; right: 10%; z-index: 1000; padding: 12px;
    border-radius: 6px; background: #0072B2; color: white; font: 15px sans-serif; text-align: center`;
  document.body.append(note);
  const ready = new WeakMap();
  setInterval(() => {
    const kernel = app.shell.currentWidget?.sessionContext?.session?.kernel;
    if (kernel && !ready.has(kernel)) {
      ready.set(kernel, false);
      kernel.info.then(() => ready.set(kernel, true));
    }
    note.hidden = !kernel || ready.get(kernel);
  }, 250);
}

async function begin() {
  while (!window.jupyterapp) await new Promise((resolve) => setTimeout(resolve, 100));
  const app = window.jupyterapp;
  saveStills(app.serviceManager.contents);
  announce(app);
  await app.restored;
  const isAsked = new URLSearchParams(location.search).has("path");
  if (!isAsked && ![...app.shell.widgets("main")].some((widget) => widget.context)) {
    await app.commands.execute("docmanager:open", { path: window.firstLesson });
  }
}

begin();
