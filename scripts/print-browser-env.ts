// Prints shell lines that let another program start the browser that the tests use.
import { findBrowser } from "../lib/node/find-browser";

const { executablePath, env } = await findBrowser();
const variables = {
  CHROMIUM_PATH: executablePath,
  LD_LIBRARY_PATH: env?.LD_LIBRARY_PATH,
  FONTCONFIG_PATH: env?.FONTCONFIG_PATH,
};
for (const [name, value] of Object.entries(variables))
  if (value) console.log(`export ${name}='${value.replaceAll("'", "'\\''")}'`);
