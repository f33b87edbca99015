<script setup>
import { sights } from "../../lib/sights";
</script>

<template>
  <p>{{ sights.length }}</p>
</template>
