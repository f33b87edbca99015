import { expect, test } from "vitest";
import { InputError } from "../../util/input-error";
import { problemOf } from "./problem";

test.each(["53100.js", "P1001.js"])("a fault in %s is the input's, though its name is an outage's code", (name) => {
  expect(problemOf(new InputError(`${name} cannot be read.`))).toMatchObject({
    status: 400,
    message: `${name} cannot be read.`,
  });
});
