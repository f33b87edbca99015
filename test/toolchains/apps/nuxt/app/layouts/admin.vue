<script setup>
import { staff } from "../lib/staff";
</script>

<template>
  <div class="admin">{{ staff.length }}<slot /></div>
</template>

<style>
.admin {
  color: blue;
}
</style>
