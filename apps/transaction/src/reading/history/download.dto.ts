import { createZodDto } from 'nestjs-zod';
import { fileFormat } from '@app/platform';
import { ExportQuery } from './history.dto';

export class DownloadQuery extends createZodDto(ExportQuery.schema.extend({ format: fileFormat })) {}
