export { type BrowserLaunch, findBrowser } from "../lib/node/find-browser";
