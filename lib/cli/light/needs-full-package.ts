// In the light package, this is loaded in place of any code that only the full package has.
import { InputError } from "../../util/input-error";

throw new InputError(
  `This is the light package, and \`${process.argv[2]}\` needs the full one. In a clone of Chunkscope, run \`npm install && npm pack\`, then install the tarball that it writes with \`npm install --global\`.`,
);
