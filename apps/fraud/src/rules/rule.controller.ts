import { Body, Controller, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ChangedMeanwhile, IdParam, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { NewRuleDto, RuleChangeDto, RuleDto, RulePageDto, RulePreviewDto, RulesQuery } from './rule.dto';
import { RuleService } from './rule.service';

@Controller('api/v1/admin/fraud/rules')
@ApiTags('Fraud (staff)')
export class RuleController {
  constructor(private readonly rules: RuleService) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('List fraud rules, inactive ones too', { answers: { 200: RulePageDto } })
  list(@Query() query: RulesQuery): Promise<RulePageDto> {
    return this.rules.list(query);
  }

  @Post()
  @Authorize(Policy.Officer)
  @Operation('Add a fraud rule', { answers: { 201: RuleDto } })
  async create(@Body() input: NewRuleDto, @Res({ passthrough: true }) reply: FastifyReply): Promise<RuleDto> {
    const rule = await this.rules.create(input);
    reply.header('location', `/api/v1/admin/fraud/rules/${rule.id}`);
    return rule;
  }

  @Post('previews')
  @Authorize(Policy.Officer)
  @Operation('Check a rule and say what it would do, without adding it', { answers: { 200: RulePreviewDto } })
  preview(@Body() input: NewRuleDto): RulePreviewDto {
    return this.rules.preview(input);
  }

  @Get(':id')
  @Authorize(Policy.Support)
  @Operation('Read a fraud rule', { answers: { 200: RuleDto } })
  get(@Param() { id }: IdParam): Promise<RuleDto> {
    return this.rules.get(id);
  }

  @Patch(':id')
  @Authorize(Policy.Officer)
  @Operation('Change or deactivate a fraud rule', { answers: { 200: RuleDto }, errors: [ChangedMeanwhile] })
  change(@Param() { id }: IdParam, @Body() change: RuleChangeDto): Promise<RuleDto> {
    return this.rules.change(id, change);
  }
}
