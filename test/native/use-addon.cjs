// Preloaded, it makes a process load the build that CHECKED_ADDON names in place of the package's own.
const { dlopen } = process;
process.dlopen = (module, path, ...flags) =>
  dlopen(module, path.endsWith('sharpwave.node') ? process.env.CHECKED_ADDON : path, ...flags);
