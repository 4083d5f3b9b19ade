import assert from 'node:assert/strict';
import {execFileSync, spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {after, before, test} from 'node:test';
import {chromium} from 'playwright-core';

const {IPTVSIM, CHROMIUM, SCREENSHOTS} = process.env;
const scratch = mkdtempSync(join(tmpdir(), 'designer-'));
let server, url, browser;

before(async () => {
  server = spawn(IPTVSIM, ['serve', '--listen', '127.0.0.1:0'], {stdio: ['ignore', 'pipe', 'inherit']});
  const [greeting] = await once(server.stdout, 'data');
  [url] = /http:\S+/.exec(greeting);
  browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
});

after(async () => {
  await browser?.close();
  server?.kill('SIGINT');
  rmSync(scratch, {recursive: true});
});

const solve = (...args) => JSON.parse(execFileSync(IPTVSIM, ['solve', '--json', ...args], {maxBuffer: 1 << 26}));
const field = (page, key) => page.locator(`[data-key="${key}"]`);
const focused = page => page.evaluate(() => document.activeElement.dataset.key);
const reach = (page, state) => page.waitForSelector(`body[data-state=${state}]`);
const picture = (page, name) => SCREENSHOTS && page.screenshot({path: join(SCREENSHOTS, `${name}.png`), fullPage: true});

async function cost(page) {
  await reach(page, 'solved');
  return Number((await page.textContent('#cost')).replaceAll(',', ''));
}

async function assertCost(page, design) {
  assert.equal(await cost(page), Number(design.cost.toFixed(2)));
}

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', {name: button}).press('Enter')]);
  const path = join(scratch, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

async function open(page, name, text) {
  writeFileSync(join(scratch, name), text);
  await page.setInputFiles('#file', join(scratch, name));
  await page.waitForFunction(() => document.getElementById('file').value === '');
}

// check runs steps on a fresh page, which must raise no error and load nothing from elsewhere.
function check(name, steps, options = {}) {
  test(name, async () => {
    const page = await browser.newPage({viewport: {width: 1400, height: 900}, ...options});
    const faults = [];
    page.on('pageerror', error => faults.push(error.message));
    page.on('console', message => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on('request', request => request.url().includes(url) || faults.push(request.url()));
    await page.goto(url);
    await reach(page, 'solved');
    await steps(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

check('an edited demand changes the cost, and solve gives the saved study the same cost', async page => {
  const first = await cost(page);
  await assertCost(page, solve('metro-network'));
  await picture(page, 'wide');
  await field(page, 'sites[2].demand_gbps').fill('40');
  assert.ok(await cost(page) > first);
  await assertCost(page, solve('metro-network', '--set', 'sites[2].demand_gbps=40'));

  const saved = solve(await download(page, 'Save study'));
  await assertCost(page, saved);
  assert.equal(await page.locator('#network .site:not(.none)').count(), saved.replicas);

  const out = join(scratch, 'out');
  solve(join(scratch, 'metro-network.yaml'), '--out', out);
  assert.equal(readFileSync(await download(page, 'Download bill'), 'utf8'), readFileSync(join(out, 'bill.csv'), 'utf8'));
});

check('an error stands at its field, and leaves the focus alone', async page => {
  for (const [key, value, message] of [
    ['sites[1].demand_gbps', '-3', /negative/],
    ['models[0].storage_tb', '1,5', /number/],
    ['library.files', '', /missing/],
    ['origin.max_servers', '1', /needs at least/],
  ]) {
    const input = field(page, key), good = await input.inputValue();
    await input.fill(value);
    await reach(page, 'failed');
    assert.equal(await input.getAttribute('aria-invalid'), 'true');
    assert.match(await page.textContent(`#${await input.getAttribute('aria-describedby')}`), message);
    assert.equal(await focused(page), key);
    if (value === '-3') await picture(page, 'error');
    await input.fill(good);
    await reach(page, 'solved');
    assert.equal(await page.locator('[aria-invalid], #field-error').count(), 0);
  }
});

check('it works by keyboard', async page => {
  const press = async (...keys) => { for (const key of keys) await page.keyboard.press(key); };
  const tabTo = async key => {
    for (let tabs = 0; await focused(page) !== key; tabs++) {
      assert.ok(tabs < 200, `Tab never reaches ${key}`);
      await press('Tab');
    }
  };
  await tabTo('sites[0].demand_gbps');
  await press('ArrowDown', 'Enter', '5', '0');
  assert.equal(await focused(page), 'sites[2].demand_gbps');
  await tabTo('sites');
  await press('Enter');
  await page.keyboard.type('Quay');
  await tabTo('origin.models');
  await press('Enter', 'Space', 'Tab', 'Space', 'Escape'); // no longer any model, but the first
  assert.equal(await focused(page), 'origin.models');

  await field(page, 'models[0].name').fill('small'); // the origin's list follows the new name
  const saved = solve(await download(page, 'Save study'));
  assert.deepEqual([saved.sites[2].demand_gbps, saved.sites[10].name, saved.origin.model], [50, 'Quay', 'small']);
  await assertCost(page, saved);

  await page.getByRole('button', {name: 'Remove site 1', exact: true}).press('Enter');
  assert.equal(await focused(page), 'sites[0].name');
  assert.equal(await field(page, 'sites[0].name').inputValue(), 'Harbour');
});

check('names stay text', async page => {
  const name = '=<b id="made">R&D</b>';
  await field(page, 'sites[0].name').fill(name);
  await field(page, 'models[0].name').fill(name);
  await reach(page, 'solved');
  assert.equal(await page.locator('#made').count(), 0);
  assert.ok((await page.textContent('#bill')).includes(name));
  assert.ok((await page.textContent('#network')).includes(name));
  assert.equal(solve(await download(page, 'Save study')).sites[0].name, name);
  assert.match(readFileSync(await download(page, 'Download bill'), 'utf8'), /^site,"'=<b/m);
});

check('it opens studies, large ones too, but not the files that they name', async page => {
  const first = await cost(page);
  await open(page, 'linked.yaml', 'kind: equipment\nsites: sites.csv\n');
  assert.match(await page.textContent('#status'), /linked.yaml was not opened. line 2: sites: .*not opened from here/);
  assert.equal(await cost(page), first);

  await open(page, 'large.yaml', 'kind: equipment\nseed: 7\ngenerate: {sites: 3000, models: 4}\n');
  await assertCost(page, solve(join(scratch, 'large.yaml')));
  await picture(page, 'large');
  await field(page, 'sites[49].origin_km').press('ArrowDown');
  await page.keyboard.type('far');
  await page.getByRole('button', {name: 'Next sites', exact: true}).click();
  await page.getByRole('button', {name: 'Go to the field'}).click();
  assert.equal(await focused(page), 'sites[50].origin_km');
});

check('it fits a phone', async page => {
  await page.getByLabel('Limit columns').check();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  await page.evaluate(() => scrollTo(0, 0));
  await picture(page, 'narrow');
}, {viewport: {width: 375, height: 700}, colorScheme: 'dark'});
