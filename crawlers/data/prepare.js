// Runs in every frame before the page's own scripts.
(() => {
  for (const name of ["RTCPeerConnection", "webkitRTCPeerConnection", "WebTransport"]) delete window[name];

  const listening = new WeakSet();
  const listen = EventTarget.prototype.addEventListener;
  EventTarget.prototype.addEventListener = function (type, ...rest) {
    if (type === "click" && this instanceof Element) listening.add(this);
    return listen.call(this, type, ...rest);
  };

  // Files that the page puts together itself, as from base64 in an API's answer.
  const made = [];
  const addressOf = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    if (blob instanceof Blob) made.push(blob);
    return addressOf(blob);
  };

  // Routes see navigations, but no downloads. A script's link is often never put on the page.
  function expose(link) {
    if (!(link instanceof HTMLAnchorElement)) return;
    if (link.protocol.startsWith("http")) link.removeAttribute("download");
    if (link.protocol === "data:") made.push(fetch(link.href).then((answer) => answer.blob(), () => new Blob()));
  }
  for (const name of ["click", "dispatchEvent"]) {
    const original = HTMLAnchorElement.prototype[name];
    HTMLAnchorElement.prototype[name] = function (...rest) {
      expose(this);
      return original.apply(this, rest);
    };
  }

  function inBase64(blob) {
    return new Promise((resolve, reject) => {
      const reader = Object.assign(new FileReader(), { onerror: reject });
      reader.onload = () => resolve(reader.result.split(",").pop());
      reader.readAsDataURL(blob);
    });
  }

  const CLICKABLE = `button, summary, input[type=submit], input[type=button], input[type=image], input[type=radio],
    a:not([href]), a[href^="#"], a[href^="javascript:" i], [role=tab], [role=button], [role=treeitem],
    [role=option], [role=combobox]:not(input), [data-year]`;
  // Their clicks are often heard further up.
  const DELEGATING = "[data-id], [data-key], [data-file], [data-doc], [role=link], [tabindex]:not(a, input)";
  const tidy = (text) => (text || "").replace(/\s+/g, " ").trim();
  const within = (root) =>
    [...root.querySelectorAll("*")].flatMap((one) => (one.shadowRoot ? [one, ...within(one.shadowRoot)] : [one]));

  function wordsIn(node) {
    if (node.nodeType === Node.TEXT_NODE) return node.data;
    if (["SELECT", "SCRIPT", "STYLE"].includes(node.nodeName)) return "";
    return [...node.childNodes].map(wordsIn).join(" ");
  }

  function labelOf(element) {
    const own = element.labels?.[0] ? wordsIn(element.labels[0]) : wordsIn(element);
    const named = element.getAttribute("aria-label") || element.title || element.alt;
    return tidy(tidy(own) || named || element.value?.toString() || element.querySelector("img")?.alt);
  }

  function isControl(element) {
    if (element.disabled || element.matches("select, option, html, body, form")) return false;
    if (element.matches(CLICKABLE)) return true;
    const mayListen = element.onclick || listening.has(element) || element.matches(DELEGATING);
    return mayListen && !element.querySelector(`${CLICKABLE}, a, select`);
  }

  // The table row or list item, or else the parent, if it is about this control alone.
  function rowOf(element, controls) {
    const row = element.closest("tr, li, p, dd") || element.parentElement;
    const most = row?.matches("tr, li") ? 3 : 1;
    if (!row || controls.filter((other) => row.contains(other)).length > most) return "";
    const words = tidy(wordsIn(row));
    return words.length <= 200 ? words : "";
  }

  function isBesidePicker(element) {
    const near = element.parentElement?.parentElement || element.parentElement;
    return Boolean(near?.querySelector("select"));
  }

  let controls = [], pickers = [];
  window.__pensionpanel = {
    look() {
      const elements = within(document);
      controls = elements.filter(isControl).slice(0, 1000);
      pickers = elements.filter((element) => element.matches("select"));
      const shadows = elements.map((element) => element.shadowRoot?.innerHTML || "").join("");
      return {
        html: (document.documentElement?.outerHTML || "").replace(/<\/body>\s*<\/html>$/, "") + shadows,
        controls: controls.map((one) => [labelOf(one), rowOf(one, controls), isBesidePicker(one)]),
        pickers: pickers.map((one) => [one.selectedIndex, [...one.options].map((o) => [tidy(o.text), o.value])]),
      };
    },
    // The PDFs made since the last call, each cut after `most` bytes.
    async takeMade(most) {
      const files = [];
      for (const blob of await Promise.all(made.splice(0)))
        if ((await blob.slice(0, 1024).text()).includes("%PDF-")) files.push(await inBase64(blob.slice(0, most)));
      return files;
    },
    // Moves the page and each of its panes down by a screen, and tells whether any moved.
    scroll() {
      const isPane = (one) => one.scrollHeight > one.clientHeight && /auto|scroll/.test(getComputedStyle(one).overflowY);
      const panes = new Set([document.scrollingElement, ...within(document).filter(isPane)]);
      return [...panes].filter((pane) => {
        const before = pane?.scrollTop;
        pane?.scrollBy({ top: pane.clientHeight, behavior: "instant" });
        return pane?.scrollTop !== before;
      }).length > 0;
    },
    // Null while the document loads.
    fingerprint() {
      if (document.readyState !== "complete") return null;
      const html = document.documentElement?.outerHTML || "";
      let hash = 0;
      for (let at = 0; at < html.length; at++) hash = (hash * 31 + html.charCodeAt(at)) | 0;
      return hash;
    },
    use([index, option]) {
      if (option === null) return controls[index].click();
      pickers[index].selectedIndex = option;
      for (const type of ["input", "change"]) pickers[index].dispatchEvent(new Event(type, { bubbles: true }));
    },
  };
})();
