<script setup>
import { cities } from "../lib/cities";
</script>

<template>
  <div>{{ cities.length }}<NuxtPage /></div>
</template>
