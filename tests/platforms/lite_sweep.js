// Run lists of cells in the site's own kernels, two at a time, and return what each cell showed.
// A kernel takes long to start, so it serves again, unless a job must fetch statsmodels itself.
async ({ jobs, patience }) => {
  await window.jupyterapp.started;
  const { kernels, kernelspecs } = window.jupyterapp.serviceManager;
  await kernelspecs.refreshSpecs();

  async function run(kernel, code) {
    const outputs = [];
    const future = kernel.requestExecute({ code });
    future.onIOPub = ({ header, content }) => {
      if (/stream|display_data|execute_result|error/.test(header.msg_type)) {
        const picture = content.data?.["image/png"] ? { "image/png": "" } : {};
        const data = { "text/plain": content.data?.["text/plain"], ...picture };
        outputs.push({ ...content, data, output_type: header.msg_type });
      }
    };
    let timer;
    await Promise.race([
      future.done,
      new Promise((_, reject) => {
        timer = setTimeout(reject, 1000 * patience, new Error(`No end to this cell:\n${code}`));
      }),
    ]);
    clearTimeout(timer);
    return outputs;
  }

  const results = {};
  async function work() {
    let kernel = null;
    let packages = [];
    for (let job; (job = jobs.shift()); ) {
      if (packages.includes("statsmodels") && !job.importsIt) {
        await kernel.shutdown();
        kernel = null;
      }
      kernel ??= await kernels.startNew({ name: "python" });
      kernel.registerCommTarget("jupyter.widget", () => {}); // or the page closes every widget
      await run(kernel, job.before);
      const start = performance.now();
      const cells = [];
      for (const code of job.cells) cells.push(await run(kernel, code));
      const seconds = (performance.now() - start) / 1000;
      const after = await run(kernel, job.after);
      const [{ text }] = await run(
        kernel,
        "import pyodide_js, sys\n_ = sys.stdout.write(' '.join(pyodide_js.loadedPackages.to_py()))",
      );
      packages = text.split(" ");
      results[job.name] = { cells, after, seconds, packages };
      console.debug(`Ran ${job.name}`, results[job.name]);
    }
    await kernel?.shutdown();
  }
  await Promise.all([work(), work()]);
  return results;
}
