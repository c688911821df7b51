import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import { unlockedRoute } from '../keyring/index.ts';
import { noParams, text } from '../route.ts';
import { declaredRecords } from '../storage.ts';
import { setAsideCopies, textOfCopy, unreadableRecords } from './repair.ts';

const noRecord = (): Fault => new Fault('no-record', 'Sextant keeps no such record.');

export const recordsRoutes = {
  'records.unreadable': unlockedRoute(noParams, unreadableRecords),
  'records.repair': unlockedRoute(
    v.object({ name: text(64), id: text(300), consent: v.optional(v.boolean()) }),
    async ({ name, id, consent }) => {
      const records = declaredRecords().find(({ format }) => format.name === name);
      if (records?.format.area !== 'disk') throw noRecord();
      if (records.format.repair.consent && !consent) throw new Fault('unconfirmed', 'Tick the box to go on.');
      await records.at(id).repair();
    },
  ),
  'records.setAside': unlockedRoute(noParams, setAsideCopies),
  'records.copy': unlockedRoute(v.object({ key: text(400) }), async ({ key }) => {
    if (!(await setAsideCopies()).some((copy) => copy.key === key)) throw noRecord();
    return textOfCopy(key);
  }),
};
