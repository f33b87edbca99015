<script setup>
import { menu } from "../lib/menu";
</script>

<template>
  <div class="usual">{{ menu.length }}<slot /></div>
</template>

<style>
.usual {
  color: red;
}
</style>
