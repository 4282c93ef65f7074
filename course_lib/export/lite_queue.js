
// Added to JupyterLite's service worker, through which kernels ask the page for files. It matches
// replies by page alone, so the kernels of two open lessons could get each other's, and crash.
// Here the requests of one page take turns.
{
  const send = broadcastOne;
  const latest = new Map();
  broadcastOne = async (request, url) => {
    if (!url.pathname.includes("/api/drive")) return send(request, url);
    const { browsingContextId: page } = await request.clone().json();
    const next = () => send(request, url);
    const reply = (latest.get(page) ?? Promise.resolve()).then(next, next);
    latest.set(page, reply);
    return reply;
  };
}
