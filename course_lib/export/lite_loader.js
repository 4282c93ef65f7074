// The kernel takes this file for pyodide.js. It starts the real Pyodide with the site's own wheels
// added to its lock file, so that a lesson imports them like any other package.
self.loadPyodide = async function (options) {
  const here = new URL(options.indexURL, self.location).href;
  const read = async (url, cache) => {
    const response = await fetch(url, { cache });
    if (!response.ok) throw new Error(`Could not fetch ${url}: ${response.status}`);
    return response.json();
  };

  const setup = await read(new URL("setup.json", here), "no-cache");
  const indexURL = new URL(setup.pyodide, here).href;
  const lock = await read(indexURL + "pyodide-lock.json", "default");
  for (const [name, entry] of Object.entries(setup.packages)) {
    lock.packages[name] = { ...entry, file_name: new URL(entry.file_name, here).href };
  }
  const lockFileURL = URL.createObjectURL(new Blob([JSON.stringify(lock)]));

  importScripts(indexURL + "pyodide.js"); // replaces self.loadPyodide
  const pyodide = await self.loadPyodide({ ...options, indexURL, lockFileURL });

  // The kernel calls this with each cell before it runs.
  const loadImports = pyodide.loadPackagesFromImports;
  pyodide.loadPackagesFromImports = async (code, ...rest) => {
    const wanted = Object.keys(setup.onDemand).filter(
      (name) => !(name in pyodide.loadedPackages) && new RegExp(setup.onDemand[name]).test(code),
    );
    if (wanted.length) await pyodide.loadPackage(wanted);
    return loadImports(code, ...rest);
  };
  return pyodide;
};
