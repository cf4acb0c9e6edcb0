import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));

/** CHROMIUM names a browser that is not on the PATH. */
export const executablePath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

export const launch = () => chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
