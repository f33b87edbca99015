#!/usr/bin/env node
// The same command, at the path that every package and release has it.
import "./chunkscope.cjs";
