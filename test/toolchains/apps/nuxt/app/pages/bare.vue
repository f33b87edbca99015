<script setup>
definePageMeta({ layout: false });
</script>

<template><h1>Bare</h1></template>
