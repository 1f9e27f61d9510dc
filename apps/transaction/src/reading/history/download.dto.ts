import { createZodDto, fileFormat } from '@app/platform';
import { ExportQuery } from './history.dto';

export class DownloadQuery extends createZodDto(ExportQuery.schema.extend({ format: fileFormat })) {}
