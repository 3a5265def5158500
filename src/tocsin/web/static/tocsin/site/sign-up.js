// Offers notifications where the browser has them, and puts its subscription in the form.

import * as push from "../push/subscription.js";

const form = document.getElementById("ask");
const choice = document.getElementById("push");
const status = document.getElementById("push-status");

async function subscribe(event) {
  if (form.elements.medium.value !== "push" || form.elements.find?.value.trim()) return;
  event.preventDefault();
  try {
    const subscription = await push.subscribe(choice.dataset.key);
    if (!subscription) return void (status.textContent = choice.dataset.blocked);
    form.elements.push.value = JSON.stringify(subscription);
    form.submit();
  } catch {
    status.textContent = choice.dataset.failed;
  }
}

if (push.isSupported) {
  choice.hidden = false;
  form.addEventListener("submit", subscribe);
}
