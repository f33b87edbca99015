import { expose } from "comlink";
import { BuildSession } from "../lib/client/build-session";

expose(new BuildSession());
