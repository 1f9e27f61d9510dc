import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import {
  type BlockRow,
  createZodDto,
  Database,
  Operation,
  pageFields,
  pageOf,
  sealFields,
  toPage,
  toSeal,
} from '@app/platform';
import { Authorize, Policy } from '@app/security';

const hash = '9f2c4e7a1b8d3f60c5a9e2d47b1f8036a4c7e9d25b8f1a3c6e0d4b7f92a5c813';

const seal = z.object(sealFields).meta({
  id: 'LedgerSeal',
  example: {
    id: '7d1f4b62-90ac-5e37-b8c4-2a6e0f3d9b15',
    number: 1,
    head: `seal:wallet:1:${hash}`,
    hash,
    previousHash: '',
    digests: 12,
    keyId: '5d1e8a3c7f20b964',
    signature: `${'q3Zk'.repeat(21)}Aw==`,
    sealedAt: '2026-01-31T09:30:10.000Z',
  },
});

class SealPageDto extends createZodDto(pageOf(seal)) {}
class SealsQuery extends createZodDto(z.strictObject(pageFields(z.string().regex(/^\d{1,18}$/)))) {}

@Controller('api/v1/admin/wallets/seals')
@ApiTags('Seals')
@Authorize(Policy.Support)
export class SealController {
  constructor(private readonly db: Database<{ 'wallet.sealBlocks': BlockRow }>) {}

  @Get()
  @Operation("List the heads of the ledger's blocks, newest first", { answers: { 200: SealPageDto } })
  async list(@Query() query: SealsQuery): Promise<SealPageDto> {
    let blocks = this.db
      .selectFrom('wallet.sealBlocks')
      .selectAll()
      .orderBy('number', 'desc')
      .limit(query.limit + 1);
    if (query.cursor) blocks = blocks.where('number', '<', BigInt(query.cursor));
    const seals = (await blocks.execute()).map((row) => toSeal('wallet', row));
    return toPage(
      seals,
      query,
      (each) => each,
      ({ number }) => String(number),
    );
  }
}
