import { angular } from "./angular";
import { appPackage } from "./app-package";
import { astro } from "./astro";
import { clientAndServer } from "./client-and-server";
import { esbuild } from "./esbuild/esbuild";
import { expo } from "./expo/expo";
import { cloudflare, vercel } from "./hosting";
import { measurement } from "./measurement/measurement";
import { metro } from "./metro/metro";
import { moduleFederation } from "./module-federation/module-federation";
import { nativeFederation } from "./native-federation/native-federation";
import { next } from "./next/next";
import { nitro } from "./nitro";
import { nuxt } from "./nuxt";
import { originjsFederation } from "./originjs-federation/originjs-federation";
import { chunkscopePlugin } from "./plugin/plugin";
import { gradle } from "./react-native/gradle";
import { reactNative } from "./react-native/react-native";
import { reactRouter } from "./react-router";
import { repack } from "./repack/repack";
import { solidStart } from "./solid-start";
import { svelteKit } from "./sveltekit";
import type { Toolchain } from "./toolchain";
import { turbopack } from "./turbopack";
import { vite } from "./vite/vite";
import { viteFederation } from "./vite-federation/vite-federation";
import { webpack } from "./webpack/webpack";
import { webpackFederation } from "./webpack-federation/webpack-federation";
import { workbox } from "./workbox";

/** Where two disagree the first wins, so a framework stands before the bundlers that it is built on. */
export const TOOLCHAINS: readonly Toolchain[] = [
  measurement,
  appPackage,
  expo,
  cloudflare,
  vercel,
  next,
  nitro,
  nuxt,
  solidStart,
  svelteKit,
  reactRouter,
  astro,
  angular,
  nativeFederation,
  originjsFederation,
  viteFederation,
  moduleFederation,
  webpackFederation,
  repack,
  metro,
  gradle,
  reactNative,
  webpack,
  turbopack,
  esbuild,
  vite,
  workbox,
  chunkscopePlugin,
  clientAndServer,
];

export const MANIFEST_FORMATS = TOOLCHAINS.flatMap((toolchain) => toolchain.manifests ?? []);
export const DATA_HABITS = TOOLCHAINS.flatMap((toolchain) => toolchain.data ?? []);
export const MAP_HABITS = TOOLCHAINS.flatMap((toolchain) => toolchain.maps ?? []);

/** Whether a file is one of many that a single map describes. */
export const isPiece = (path: string): boolean => MAP_HABITS.some((habits) => habits.isPiece?.(path));
